"""Encoders with random weights, small enough to make in a test."""

import string

import pytest

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")

SIZES = {"hidden_size": 32, "num_hidden_layers": 3, "num_attention_heads": 2}
SIZES |= {"intermediate_size": 32, "max_position_embeddings": 42}
LETTERS = string.ascii_lowercase + "žú."


def save(folder, tokenizer, config_class):
    torch.manual_seed(0)
    config = config_class(vocab_size=len(tokenizer), pad_token_id=tokenizer.pad_token_id, **SIZES)
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    (folder / "README.md").write_text("---\nlicense: cc0-1.0\n---\n")
    return folder


def bert(folder):
    """Each letter is a piece, but for the articles."""
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "ta", "un", *LETTERS]
    pieces += [f"##{letter}" for letter in LETTERS]
    vocab = {piece: i for i, piece in enumerate(pieces)}
    tokenizer = transformers.BertTokenizer(vocab=vocab, do_lower_case=False)
    return save(folder, tokenizer, transformers.BertConfig)


def xlm_r(folder):
    pieces = ["<s>", "<pad>", "</s>", "<unk>", "▁", "▁ta", "▁un", *LETTERS, "<mask>"]
    tokenizer = transformers.XLMRobertaTokenizer(vocab=[(piece, -1.0) for piece in pieces])
    return save(folder, tokenizer, transformers.XLMRobertaConfig)
