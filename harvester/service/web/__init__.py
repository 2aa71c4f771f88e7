"""The side of the service that answers requests: the JSON API and the review pages."""
