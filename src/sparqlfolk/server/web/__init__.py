"""HTTP: who may ask what, reading requests, and relaying what the workers answer."""
