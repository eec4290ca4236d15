"""Carries an age method's stock forward."""
