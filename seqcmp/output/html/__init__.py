"""HTML pages, SVG pictures and notebook views. A result becomes a list of parts, each of which has both forms."""
