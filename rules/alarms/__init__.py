"""Local incidents: who goes, where things are, when checks fall due, and water on wheels."""
