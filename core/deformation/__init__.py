"""What moved over several epochs, by how much, and whether it is real."""
