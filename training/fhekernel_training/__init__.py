"""Trains the rewriting policy against the Java environment, and exports it to ONNX."""
