"""Sound, as ``dsp.sound``: test signals, WAV files and players. Samples are floats, and full scale is 1."""

from .players import play
from .signals import melody, noise, recording, tone
from .wav import load_wav, save_wav

__all__ = ["load_wav", "melody", "noise", "play", "recording", "save_wav", "tone"]
