"""Messages as social media give them: cut short, reposted and tagged."""

import json

import pytest

MESSAGE = "Le requêtage de cette table est bien trop lent pour nous, il faut requêter moins souvent."


async def harvested(harvest, tmp_path, *texts):
    (tmp_path / "messages.jsonl").write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    return await harvest(tmp_path / "messages.jsonl")


@pytest.mark.parametrize(
    "copy",
    [
        f"RT @anne: {MESSAGE}",
        f"RT @anne : {MESSAGE} https://t.example/a1",
        "RT @anne: Le requêtage de cette table est bien trop le…",
        "Le requêtage de cette table est bien trop lent pour nous, il faut requêter... https://t.example/a1",
        "Le requêtage de cette table est […]",
        "…requêtage de cette table est bien trop lent pour nous, il faut requêter moins souvent.",
    ],
)
async def test_a_repost_or_an_excerpt_is_no_second_attestation(harvest, tmp_path, copy):
    found = await harvested(harvest, tmp_path, copy, MESSAGE)

    assert [(row["occurrences"], row["pages"]) for row in found.candidates] == [(1, 1)]
    assert len(found.evidence) == 1


async def test_another_sentence_that_trails_off_is_one(harvest, tmp_path):
    found = await harvested(harvest, tmp_path, MESSAGE, "Le requêtage de cette table me fatigue…")

    assert found.candidates[0]["occurrences"] == 2


@pytest.mark.parametrize("dots", ["…", "...", "… https://t.example/a1"])
async def test_a_word_that_an_ellipsis_cuts_is_none_but_a_whole_one_is(harvest, tmp_path, dots):
    found = await harvested(harvest, tmp_path, f"On parle de la situation internation{dots}", f"Et le requêtage{dots}")

    assert found.words == {"requêtage"}
    assert [(row["word"], row["reason"]) for row in found.rejections] == [("internation", "fragment")]


async def test_a_hashtag_counts_only_as_a_word_of_its_sentence(harvest, tmp_path):
    found = await harvested(
        harvest, tmp_path, "Est-ce que le #vapotage peut aider ?", "Belle journée. #potager #grelinage"
    )

    assert found.words == {"vapotage"}
