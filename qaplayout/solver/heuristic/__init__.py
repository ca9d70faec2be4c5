"""Rajgopal's heuristic H(M1, M2): builds and improves a layout through exact subproblems."""
