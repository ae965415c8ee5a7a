"""Questions with no arithmetic. Each wrong option is a misconception, and concepts.toml has a reply to it."""

from typing import Any

import numpy as np

from ..answers import is_blank
from ..base_question import Question
from ..remarks import Unreadable, listed, quoted
from ..solver import Answers
from ..verdict import Verdict


class ConceptQuestion(Question):
    def __init__(self, entry: dict[str, Any]) -> None:
        self._entry, self._parts = entry, entry["parts"]
        self._names, self._section, self._givens = list(self._parts), entry["section"], {}

    def _repr_markdown_(self) -> str:
        paragraphs = [self._entry["text"].strip()]
        for name, part in self._parts.items():
            if "ask" in part:
                options = "\n".join(f"- **{label}.** {text}" for label, (text, _) in part["options"].items())
                paragraphs += [f"`{name}`: {part['ask'].strip()}", options]
        return "\n\n".join(paragraphs)

    def _hints(self) -> dict[str, str]:
        return dict(zip(("the idea", "what to look at", "the first step"), self._entry["hints"], strict=True))

    def _chosen(self, name: str, value: Any) -> str:
        labels = list(self._parts[name]["options"])
        label = str(value).strip(" ().").lower() if isinstance(value, str | int | np.integer) else ""
        if label not in labels:
            choices = ", ".join(label if label.isdecimal() else f'"{label}"' for label in labels)
            raise Unreadable(f"`{name}` should be one of {choices}, but it is {quoted(value)}.")
        return label

    def _judge(self, answers: Answers) -> Verdict:
        """Nothing is said until every part is answered, so that the parts cannot be guessed one at a time."""
        chosen = {name: self._chosen(name, value) for name, value in answers.items() if not is_blank(value)}
        if missing := [name for name in self._names if name not in chosen]:
            return Verdict("unfinished", (f"Still to choose: {listed(missing)}. The parts are judged together.",))
        wrong = [name for name in self._names if chosen[name] != self._parts[name]["right"]]
        if not wrong:
            return Verdict("right", (self._entry["why"],))
        _, reply = self._parts[wrong[0]]["options"][chosen[wrong[0]]]
        remarks = (f"Look again at `{wrong[0]}`.", reply) if len(self._names) > 1 else (reply,)
        return Verdict("wrong", remarks, (), self._section, ("misconception",), _credit=1 - len(wrong) / len(chosen))

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display({"text/markdown": self._repr_markdown_(), "text/plain": repr(self)}, raw=True)
        if "figure" in self._entry:
            from matplotlib import pyplot as plt

            from .matching import matching_figure

            figure = matching_figure(self._parts, self._entry["figure"]["response"])
            display(figure, metadata={"image/png": {"alt": self._entry["figure"]["alt"]}})
            plt.close(figure)
