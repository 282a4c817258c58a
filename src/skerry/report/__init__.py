"""What a run hands to its reader: sweep tables, the scorecard, the report, the manifest."""
