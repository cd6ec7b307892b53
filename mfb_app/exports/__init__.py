"""Tables and text in the formats that users take away."""
