"""The experiments behind docs/results.md. Each cell is saved when done, so a run can resume."""
