"""The result tabs under the diagram."""
