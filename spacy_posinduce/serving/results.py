"""Writing a sentence in each of the protocol's formats."""

from ..annotation.offsets import unescaped
from ..formats.annotated.conllu import Record, format_record, has_space_after, misc_value, with_misc
from .jobs import CONLLU, HORIZONTAL, NORMALIZED_SPACES, VERTICAL, Job

_SPACING = dict.fromkeys(["SpacesBefore", "SpacesAfter"], "")


def write_sentence(record: Record, job: Job, is_first: bool) -> str:
    """Return a sentence as the job's output has it, with whatever parts it from the last one."""
    if job.output == CONLLU:
        return (
            format_record(_without_spacing(record) if NORMALIZED_SPACES in job.flags else record)
            + "\n"
        )
    opens = record.opens_paragraph() and not is_first
    gap = "\n" if opens and "paragraphs" in job.flags else ""
    if job.output == HORIZONTAL:
        return gap + " ".join(form.replace(" ", "\xa0") for form in record.forms()) + "\n"
    if job.output == VERTICAL:
        return gap + "".join(f"{form}\n" for form in record.forms()) + "\n"
    if NORMALIZED_SPACES in job.flags:
        return ("\n" if opens else "") + record.text().strip() + "\n"
    return "".join(_with_spaces(token.form, token.misc) for token in record.tokens())


def _with_spaces(form: str, misc: str) -> str:
    before, after = (unescaped(misc_value(misc, name)) for name in _SPACING)
    return before + form + (after or " " * has_space_after(misc))


def _without_spacing(record: Record) -> Record:
    words = [word._replace(misc=with_misc(word.misc, _SPACING)) for word in record.words]
    ranges = [token._replace(misc=with_misc(token.misc, _SPACING)) for token in record.multiwords]
    return record._replace(words=words, multiwords=ranges)
