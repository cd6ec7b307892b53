"""Two habits of Streamlit's server that no setting turns off."""

from starlette.formparsers import MultiPartParser
from streamlit import net_util


def _no_address() -> None:
    return None


def keep_data_on_this_machine() -> None:
    # An upload of over 1 MB would pass through a temporary file. 0 means never.
    MultiPartParser.spool_max_size = 0
    # A connection from an unknown origin would make it ask other hosts for its own address.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, _no_address)
