"""Finding, checking and loading a Hugging Face encoder. Only here is `transformers` imported."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..files.digests import fingerprint
from ..util.errors import InputError

UNSTATED = "not stated"
_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?")


def require_extra() -> None:
    """Raise an InputError unless PyTorch and transformers are installed."""
    if not all(map(find_spec, ("torch", "transformers"))):
        raise InputError('an encoder needs PyTorch: pip install "spacy_posinduce[encoder]"')


def describe(source: str) -> dict[str, str]:
    """Return the name, revision and licence of a model on the hub or in a folder.

    A folder's revision is a hash of its files.
    """
    require_extra()
    if (folder := Path(source).expanduser()).is_dir():
        if not (folder / "config.json").is_file():
            raise InputError("this folder holds no encoder: it has no config.json", source)
        name, card = folder.resolve().name, folder / "README.md"
        revision = fingerprint(sorted(filter(Path.is_file, folder.iterdir())))
    else:
        # The hub's cache keeps each revision in a folder that is named for its commit.
        config = _download(source, "config.json")
        name, revision, card = source, config.parent.name, config.with_name("README.md")
        with suppress(InputError):
            card = _download(source, card.name)
    text = card.read_text("utf-8", "replace") if card.is_file() else ""
    stated = re.search(r"(?m)^license:[\s-]*(\S.*)", text)
    return {
        "name": name,
        "revision": revision,
        "license": stated[1].strip() if stated else UNSTATED,
    }


def load_config(source: str, revision: str | None = None) -> Any:
    """Read a model's config, and refuse a model that does not read in both directions."""
    require_extra()
    import transformers

    with loading_errors(source), quietly():
        config = transformers.AutoConfig.from_pretrained(**_where(source, revision))
    generates = getattr(config, "is_decoder", False) or config.is_encoder_decoder
    if generates or type(config) not in transformers.MODEL_FOR_MASKED_LM_MAPPING:
        cause = f"is a {config.model_type} model, and not a text encoder such as XLM-R or BERT"
        raise InputError(cause, source)
    return config


def load_model(source: str, revision: str | None, depth: int) -> tuple[Any, Any]:
    """Load the tokenizer and the first `depth` layers of the model, on a GPU if there is one.

    Weights are read from safetensors alone, since the older format is a pickle.
    """
    config, where = load_config(source, revision), _where(source, revision)
    import transformers

    config.num_hidden_layers = depth
    with loading_errors(source), quietly():
        tokenizer = transformers.AutoTokenizer.from_pretrained(**where)
        model, report = transformers.AutoModel.from_pretrained(
            **where,
            config=config,
            use_safetensors=True,
            dtype=precision(),
            output_loading_info=True,
        )
    # transformers fills a gap with random weights, or with a tokenizer that knows no word.
    if missing := [name for name in report["missing_keys"] if "pooler" not in name]:
        raise InputError(f"the weights lack {min(missing)}", source)
    if len(tokenizer) <= len(tokenizer.all_special_ids):
        raise InputError("the model has no tokenizer beside it", source)
    if len(tokenizer) > model.get_input_embeddings().num_embeddings:
        raise InputError("the tokenizer has more pieces than the model, so is not its own", source)
    return tokenizer, model.to(_device()).eval()


def precision() -> str:
    """Name the type to compute in: bfloat16 is three times as fast on a processor that has it."""
    import torch

    abilities = torch.cpu.get_capabilities() if _device() == "cpu" else {}
    return "bfloat16" if abilities.get("avx512_bf16") else "float32"


def _device() -> str:
    import torch

    return "cuda" if torch.cuda.is_available() else "cpu"


def _where(source: str, revision: str | None) -> dict[str, Any]:
    """Return the arguments by which `from_pretrained` finds a model and runs none of its code."""
    folder = Path(source).expanduser()
    return {
        "pretrained_model_name_or_path": str(folder) if folder.is_dir() else source,
        "revision": None if folder.is_dir() else revision,
        "trust_remote_code": False,
    }


def _download(name: str, file: str) -> Path:
    """Fetch one file of a model from the hub, or with no network from the hub's cache."""
    from huggingface_hub import hf_hub_download

    if not _HUB_NAME.fullmatch(name):
        raise InputError("is neither a folder nor the name of a model on huggingface.co", name)
    try:
        return Path(hf_hub_download(name, file))
    except Exception as error:  # The hub's errors share no class across its versions.
        cause = "is no folder, and cannot be fetched from huggingface.co"
        advice = "check the name and the network"
        raise InputError(f"{cause}; {advice} ({_first_line(error)})", name) from None


@contextmanager
def loading_errors(source: str) -> Iterator[None]:
    """Turn whatever a bad model raises into an InputError that names it."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each reader of a model's files has errors of its own.
        raise InputError(f"cannot be loaded as an encoder ({_first_line(error)})", source) from None


@contextmanager
def quietly() -> Iterator[None]:
    """Silence transformers' report of the layers that we leave out, and its bars of progress."""
    from transformers.utils import logging

    verbosity = logging.get_verbosity()
    logging.set_verbosity_error()
    hook = logging.set_tqdm_hook(
        lambda bar, args, options: bar(*args, **options | {"disable": True})
    )
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        logging.set_tqdm_hook(hook)


@contextmanager
def one_thread_each() -> Iterator[None]:
    """Hold PyTorch to one thread for each batch, since its sums depend on how many it has."""
    import torch

    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]
