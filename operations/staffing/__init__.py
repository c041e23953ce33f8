"""Who is on a request, and whose approval that needs."""
