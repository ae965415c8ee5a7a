"""Sound, as ``dsp.sound``: test signals, files and players. Samples are floats, and full scale is 1."""

from .loading import load_wav
from .players import play
from .signals import melody, noise, recording, tone
from .wav import save_wav

__all__ = ["load_wav", "melody", "noise", "play", "recording", "save_wav", "tone"]
