"""Text as people save and type it: tables such as CSV and XYZ, numbers and dates."""
