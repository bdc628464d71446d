"""What the procedures on social networks share: inputs, the run, IRIs and pictures."""
