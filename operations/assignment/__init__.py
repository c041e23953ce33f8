"""What happens to a team once it is out."""
