"""The regular expressions of a profile. One that a user wrote is stopped if it runs too long."""

import math
import re
import time
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, cast

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from gearcat.schemas.errors import BadInputError

FROM_A_USER = "from a user"  # a key of pydantic's context, with the name of the profile
_SLOW_S = 0.002  # a sound pattern needs a hundredth of this for a line
_BUDGET_S = 2.0  # of all slow searches with one pattern
_MOST_REPEATS = 100_000
_COUNTED = re.compile(r"(\)?)\{(\d{1,12})")


class BoundedPattern:
    """As much of `re.Pattern` as gearcat uses. `re` cannot be interrupted, so the `regex` package runs it."""

    def __init__(self, pattern: str, flags: int, profile: str) -> None:
        import regex

        self.pattern, self.flags, self._profile, self._left_s = pattern, flags, profile, _BUDGET_S
        self._compiled = regex.compile(pattern, flags & re.IGNORECASE)
        self.groups, self.groupindex = self._compiled.groups, self._compiled.groupindex
        self.search, self.match, self.fullmatch, self.findall, self.split, self.sub = (
            partial(self._run, getattr(self._compiled, name))
            for name in ("search", "match", "fullmatch", "findall", "split", "sub")
        )

    def finditer(self, *arguments: Any) -> Any:
        return iter(self._run(lambda *given, **limit: list(self._compiled.finditer(*given, **limit)), *arguments))

    def _run(self, method: Callable[..., Any], *arguments: Any) -> Any:
        start_s = time.thread_time()
        try:
            found = method(*arguments, timeout=_BUDGET_S)
        except (TimeoutError, MemoryError):
            self._left_s, found = 0, None
        if (took_s := time.thread_time() - start_s) > _SLOW_S:
            self._left_s -= took_s
        if self._left_s <= 0:
            cause = f"Profile {self._profile}: the pattern '{self.pattern[:80]}' takes too long"
            raise BadInputError(cause, "Avoid a repetition inside another, such as (a+)+.")
        return found

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BoundedPattern) and (self.pattern, self.flags) == (other.pattern, other.flags)

    def __hash__(self) -> int:
        return hash(self.pattern)

    def __reduce__(self) -> tuple[object, ...]:
        return BoundedPattern, (self.pattern, self.flags, self._profile)


def _compiled(flags: int, pattern: Any, info: ValidationInfo) -> re.Pattern[str]:
    if isinstance(pattern, re.Pattern | BoundedPattern):
        return cast(re.Pattern[str], pattern)
    if not isinstance(pattern, str):
        raise ValueError("a regular expression is a text")
    try:
        compiled = re.compile(pattern, flags)
        if not (profile := (info.context or {}).get(FROM_A_USER)):
            return compiled
        # `regex` writes counted repetitions out.
        counts = [(bool(group), int(count)) for group, count in _COUNTED.findall(pattern)]
        single = max((count for is_group, count in counts if not is_group), default=1)
        if single * math.prod(count or 1 for is_group, count in counts if is_group) > _MOST_REPEATS:
            raise ValueError("it repeats too often")
        return cast(re.Pattern[str], BoundedPattern(pattern, flags, profile))
    except Exception as error:  # both packages have their own, and overflow on absurd patterns
        raise ValueError(f"bad regular expression: {error}") from None


_AS_TEXT = PlainSerializer(lambda pattern: pattern.pattern)
Pattern = Annotated[re.Pattern[str], PlainValidator(lambda it, info: _compiled(re.IGNORECASE, it, info)), _AS_TEXT]
CasedPattern = Annotated[re.Pattern[str], PlainValidator(lambda it, info: _compiled(0, it, info)), _AS_TEXT]
