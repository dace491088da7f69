"""The Delay tab."""
