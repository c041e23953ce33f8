"""What is shown of a local incident: its card, prompts, forms and worksheet."""
