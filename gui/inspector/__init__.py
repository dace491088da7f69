"""Forms that edit what is selected."""
