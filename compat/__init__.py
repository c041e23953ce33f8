"""Keeps released Python names working. The product itself uses none of them."""
