"""Jinja2 for the papers: sandboxed, escaping, and saying everything in the style's language."""

import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import ChoiceLoader, DictLoader, FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import escape
from pydantic import BaseModel

from gearcat.output import views
from gearcat.output.wording import Wording
from gearcat.schemas import labels
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check
from gearcat.schemas.style import Style

TEMPLATES = Path(__file__).resolve().parent.parent / "templates"
_SAMPLE_MARK = (
    "position: fixed; top: -8mm; left: 0; right: 0; padding: 0.6mm; background: #b3261e; color: white; "
    "font-size: 9pt; font-weight: bold; text-align: center"
)


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        # pydantic's own methods can read files.
        inherited = isinstance(obj, BaseModel) and hasattr(BaseModel, attr)
        return not inherited and super().is_safe_attribute(obj, attr, value)


def wording_of(style: Style, for_customer: bool = False) -> Wording:
    return Wording(style.settings.language, style.settings.units, for_customer)


def render_html(template: str, style: Style, **context: Any) -> str:
    """`for_customer` leaves out how the catalog was read. `is_sample` marks each page, whatever the templates."""
    try:
        html = _environment(style, context.get("for_customer", False)).get_template(template).render(**context)
    except Exception as error:
        replaced = [name for name, _ in style.files if name.endswith(".html")]
        if not replaced:
            raise  # gearcat's fault, not the user's
        where = f"{error.name}, line {error.lineno}" if isinstance(error, TemplateSyntaxError) else ", ".join(replaced)
        cause = error.message if isinstance(error, TemplateError) else f"{type(error).__name__}: {error}"
        raise BadInputError(f"The style's template {where} cannot be used: {cause}") from None
    if not context.get("is_sample"):
        return html
    body = re.search(r"<body\b[^>]*>", html, re.IGNORECASE)
    words = wording_of(style).say(phrase("Sample data, not for quoting"))
    mark = f'<div style="{_SAMPLE_MARK}">{escape(words)}</div>'
    return html[: body.end()] + mark + html[body.end() :] if body else mark + html


@lru_cache(maxsize=8)
def _environment(style: Style, for_customer: bool) -> ImmutableSandboxedEnvironment:
    wording = wording_of(style, for_customer)
    bundled = FileSystemLoader(TEMPLATES)
    templates = {name: decode(data) or "" for name, data in style.files if name.endswith(".html")}
    # Under "gearcat/", a template can extend the one that it overrides.
    originals = {f"gearcat/{path.name}": path.read_text("utf-8") for path in TEMPLATES.glob("*.html") if templates}
    environment = _Sandbox(
        loader=ChoiceLoader([DictLoader(originals | templates), bundled]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: wording.say(value) if isinstance(value, str) else value,
    )
    environment.globals |= {
        "_": phrase, "style": style.settings, "wording": wording, "fields": labels.FIELDS, "choices": labels.CHOICES,
        "for_customer": for_customer,
    }  # fmt: skip
    environment.filters |= {
        "quantity": quantity,
        "joined": joined,
        "by_reason": _by_reason,
        "place": labels.place_in_words,
        "marks": lambda cited: "" if for_customer else views.marks(cited),
        "marked_figure": lambda cited: views.marked_figure(cited, wording),
        "in_print": lambda cited: views.in_print(cited, wording),
        "sentence": lambda text: (said := wording.say(text))[:1].upper() + said[1:],
    }
    return environment


def _by_reason(checks: Iterable[Check]) -> Iterable[tuple[str, list[Check]]]:
    groups: dict[str, list[Check]] = {}
    for check in checks:
        groups.setdefault(check.reason, []).append(check)
    return groups.items()
