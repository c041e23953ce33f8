"""The steps up to a team's dispatch, and taking a step back."""
