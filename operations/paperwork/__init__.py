"""What a deployment's forms say, and who may have them."""
