"""The whole figure of a service against its targets, and every problem of a project."""
