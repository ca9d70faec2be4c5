"""What leaves the planner: text, PDF, workbook, pictures and DXF. Only the formats that draw load Qt."""
