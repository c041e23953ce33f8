"""What people look at: the board, Home, the summary, the figures and the export."""
