"""What people look at: layer styles, reports, the menu and icons."""
