"""The parts of a report that speak of jobs, schedules and the items that they stand for."""
