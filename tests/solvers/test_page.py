"""The page that `uwbc report` writes, in headless Chromium."""

import os
import shutil
import unittest

from selenium.webdriver import Chrome, ChromeOptions, ChromeService
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from command import Json, site_of

MARKUP = "</script><img src=x>"
SCENARIO = f"""
radio {{ range = 5 m }}
slots 2
node camera at (0, 0)
node "{MARKUP}" at (4, 1)
node gateway at (8, 0)
node sensor at (9, 4)
session video: camera -> gateway
session "</style>&amp;": sensor -> gateway
"""

FLAGS = [
    "--headless",
    "--window-size=1300,900",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def program(name: str) -> str:
    """Selenium would download what it is not given."""
    path = shutil.which(name)
    if path is None:
        raise AssertionError(f"{name} is not on the PATH; .ci/solvers installs it")
    return path


def start_chromium() -> Chrome:
    options = ChromeOptions()
    options.binary_location = program("chromium")
    for flag in FLAGS:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # Chromium refuses to start as root otherwise.
        options.add_argument("--no-sandbox")
    # The driver is on this machine, whatever proxy the environment names.
    os.environ["no_proxy"] = "localhost,127.0.0.1"
    return Chrome(options=options, service=ChromeService(program("chromedriver")))


class Page(unittest.TestCase):
    browser: Chrome
    result: Json
    address: str

    @classmethod
    def setUpClass(cls) -> None:
        site = cls.enterClassContext(site_of(SCENARIO))
        cls.result = site.solve("--gap 5%")
        site.run("report", "result.json --output page.html")
        cls.address = (site.folder / "page.html").as_uri()
        cls.browser = start_chromium()
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self) -> None:
        self.browser.get("about:blank")
        self.browser.get(self.address)

    def choose(self, choice: str) -> None:
        self.browser.find_element(By.CSS_SELECTOR, f"label[for={choice}]").click()

    def shown(self, selector: str) -> list[str]:
        """The text, tooltips included, of what matches and is neither hidden nor dimmed."""
        script = """
            const isClear = (element) => element === null || (
                getComputedStyle(element).display !== 'none'
                && getComputedStyle(element).opacity === '1'
                && isClear(element.parentElement));
            return [...document.querySelectorAll(arguments[0])]
                .filter(isClear).map((element) => element.textContent.trim());
        """
        texts: list[str] = self.browser.execute_script(script, selector)
        return texts

    def arrows(self) -> list[str]:
        """Those that stand out in the network, without their rates and powers."""
        return sorted(tip.rsplit(", ", 1)[0] for tip in self.shown("#network .arrow"))

    def test_at_first_every_session_and_slot_is_shown(self) -> None:
        self.assertEqual(len(self.arrows()), 3)
        self.assertEqual(len(self.shown("#timeline .slot")), 2)
        self.assertEqual(self.shown("nav li"), [])

    def test_choosing_a_slot_shows_its_transmissions_alone(self) -> None:
        flows = self.arrows()
        for number, slot in enumerate(self.result["slots"], 1):
            self.choose(f"slot-{number}")
            links = sorted(f"{sent['from']} → {sent['to']}" for sent in slot["transmissions"])
            self.assertEqual(self.arrows(), links)
            self.assertEqual(len(self.shown("nav li")), len(links))
            [column] = self.shown("#timeline .slot")
            self.assertIn(f"Slot {number}:", column)
        self.choose("slot-0")
        self.assertEqual(self.arrows(), flows)

    def test_choosing_a_session_shows_its_route_alone(self) -> None:
        self.choose("session-1")
        self.assertEqual(self.arrows(), [f"video: {MARKUP} → gateway", f"video: camera → {MARKUP}"])
        self.assertEqual(self.shown("nav li"), [f"100.0%: camera → {MARKUP} → gateway"])

    def test_a_slot_and_a_session_show_together(self) -> None:
        self.choose("session-2")
        self.choose("slot-1")
        sent = self.result["slots"][0]["transmissions"]
        links = [f"{one['from']} → {one['to']}" for one in sent]
        self.assertEqual(self.arrows(), sorted([*links, "</style>&amp;: sensor → gateway"]))

    def test_the_arrow_keys_step_through_the_slots(self) -> None:
        self.choose("slot-1")
        self.browser.switch_to.active_element.send_keys(Keys.ARROW_RIGHT)
        [column] = self.shown("#timeline .slot")
        self.assertIn("Slot 2:", column)

    def test_the_tables_list_each_session_and_link(self) -> None:
        self.assertEqual(self.shown("#table-of-rates td:first-child"), ["video", "</style>&amp;"])
        senders = sorted(self.shown("#table-of-loads td:first-child"))
        self.assertEqual(senders, [MARKUP, "camera", "sensor"])

    def test_names_stay_text_and_nothing_is_loaded(self) -> None:
        self.assertIn(MARKUP, self.shown("#network title"))
        self.assertIn("</style>&amp;", self.shown("label"))
        outside = self.browser.find_elements(By.CSS_SELECTOR, "script, img, [src], [href]")
        self.assertEqual(outside, [])
