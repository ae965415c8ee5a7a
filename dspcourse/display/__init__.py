"""Plots, diagrams and explorers."""
