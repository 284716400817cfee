"""Results as text, JSON, HTML, BCF and workbooks. Reports round; they calculate nothing."""
