"""From a fit to catch advice: projections, risks and catch options."""
