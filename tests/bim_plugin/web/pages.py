"""What the browser tests do on a page."""

import io

import numpy as np
from PIL import Image


def field(path):
    return f'[id="field:{path}"]'


def share_of(page, colour):
    """Of the house's picture, how much is plainly red, green or blue (0, 1 or 2)."""
    pixels = picture(page)
    return (pixels[..., colour] > np.delete(pixels, colour, 2).max(axis=2) + 30).mean()


def picture(page):
    return np.asarray(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB"), int)


def click_middle(page, right=0, down=0):
    box = page.locator("canvas").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down)


def answer_by_clicks(page):
    while (question := page.locator(".questions .question").first).count():
        path = question.get_attribute("data-path")
        if path.endswith("construction"):
            question.locator("select").select_option("Unlined masonry")
        else:
            question.locator(".example, .choices button").first.click()
        page.wait_for_selector(f'[data-path="{path}"]', state="detached")


def pane(page, number):
    """Questions, Inputs, Design or Outputs, from 0."""
    page.click(f".side [role=tab] >> nth={number}")
    page.wait_for_selector(f".side [role=tab]:nth-child({number + 1})[aria-selected=true]")


def enter(page, path, text):
    page.fill(field(path), text)
    page.press(field(path), "Enter")


def verdict_is(page, status):
    page.wait_for_selector(f".verdict.{status}")


def reloaded(page):
    page.reload()
    page.wait_for_selector("[data-drawn=true]")


def downloaded(page, selector):
    with page.expect_download() as download:
        page.click(selector)
    return download.value.path()
