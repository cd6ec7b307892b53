"""What a series holds, from one model of its level, rhythms, spikes and noise."""

from mfb_core.decomposition import terms, views
from mfb_core.decomposition.dependence import Dependence
from mfb_core.decomposition.noise import Noise
from mfb_core.decomposition.sample import Calendar
from mfb_core.decomposition.wandering import level_wanders

__all__ = ["Calendar", "Dependence", "Noise", "level_wanders", "terms", "views"]
