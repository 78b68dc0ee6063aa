"""Build hook: a wheel carries the app inside the package, so that it adds no other top-level name."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

APP_PARTS = ("app.py", "pages", "data", ".streamlit")


class BundleApp(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "standard":  # an editable install reads them from the checkout
            build_data["force_include"].update({part: f"chtcore/_app/{part}" for part in APP_PARTS})
