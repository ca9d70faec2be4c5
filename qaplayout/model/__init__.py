"""What a planner talks about: site, facilities, flows, rules, layouts and their cost.

Every value here is immutable. Locations and facilities are 0-based indices.
"""
