"""Roads, addresses and a base map from one OpenStreetMap file, with no network."""
