"""The page in headless Chromium, opened as a file, against the command.

    test_page.py SITE MSS_CLUMP [FOLDER FOR SCREENSHOTS]
"""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import Select, WebDriverWait

SITE, COMMAND, *SCREENSHOTS = (Path(word).resolve() for word in sys.argv[1:])


class Page(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        options = webdriver.ChromeOptions()
        for flag in ["--headless=new", "--no-sandbox", "--enable-unsafe-swiftshader",
                     "--disable-dev-shm-usage", "--window-size=1366,900"]:
            options.add_argument(flag)
        options.add_experimental_option("prefs", {
            "download.default_directory": str(self.folder / "saved"),
            "profile.default_content_setting_values.automatic_downloads": 1})
        self.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        self.addCleanup(self.browser.quit)
        self.browser.get((SITE / "index.html").as_uri())
        self.settle()

    def find(self, name):
        return self.browser.find_element("id", name)

    def wait(self, condition):
        return WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition())

    def settle(self):
        self.wait(lambda: self.find("page").get_attribute("data-state") != "working")

    def enter(self, name, text):
        self.find(name).clear()
        self.find(name).send_keys(text)

    def give(self, path):
        self.find("file").send_keys(str(path))
        self.settle()

    def assert_as_the_command(self, name):
        self.assertEqual(self.find("error").text, "")
        self.find("download").click()
        saved = self.folder / "saved" / name
        self.wait(lambda: saved.exists() and saved.stat().st_size)
        subprocess.run(self.find("command").text, shell=True, check=True, cwd=self.folder,
                       env={"PATH": str(COMMAND.parent)}, capture_output=True)
        self.assertEqual(saved.read_text(), (self.folder / name).read_text())
        saved.unlink()
        self.settle()

    def test_each_fit_of_the_sample_is_the_commands(self):
        (self.folder / "grain.stl").symlink_to(SITE.parent / "grain.stl")
        self.assertEqual(self.find("hint").text, "Drag to turn")
        self.assertIn("-n 30 --match-packing", self.find("command").text)
        self.assert_as_the_command("grain.csv")
        Select(self.find("goal")).select_by_value("dice")
        Select(self.find("scale")).select_by_value("1")
        for kind in "10":
            self.browser.find_element("css selector", f"[name=kind][value='{kind}']").click()
            self.find("run").click()
            self.settle()
            self.assertEqual("--refine" in self.find("command").text, kind == "1")
            self.assert_as_the_command("grain.csv")
        self.assertIn("too dense", self.find("warnings").text)

    def test_a_grey_volume_with_a_hostile_name(self):
        distance = np.linalg.norm((np.indices((20, 24, 30)).T - [10, 12, 15]) / [7, 9, 12], axis=3)
        path = self.folder / "<img src=x> it's.npy"
        np.save(path, (200 * np.clip(5.5 - 5 * distance, 0, 1)).astype("u1"))
        self.find("grey").click()
        self.give(path)
        self.assertEqual(self.find("file-name").text, path.name)
        self.assertEqual(self.browser.find_elements("tag name", "img"), [])
        self.assertIn("--threshold auto", self.find("command").text)
        self.give(path.rename(self.folder / "it's a scan.npy"))
        self.assert_as_the_command("it's a scan.csv")

    def test_every_format_downloads(self):
        formats = Select(self.find("format"))
        for index in range(len(formats.options)):
            before = len(os.listdir(self.folder / "saved")) if index else 0
            formats.select_by_index(index)
            self.find("download").click()
            self.settle()
            self.assertEqual(self.find("error").text, "")
            self.wait(lambda: len(list(self.folder.glob("saved/*"))) > before)

    def test_a_bad_file_and_a_cancel_leave_the_page_working(self):
        path = self.folder / "cut.stl"
        path.write_bytes((SITE.parent / "grain.stl").read_bytes()[:5000])
        self.give(path)
        self.assertRegex(self.find("error").text, "^cut.stl: .*truncated")
        self.enter("spheres", "20000")
        self.find("sample").click()
        self.wait(lambda: "Placing" in self.find("phase").text)
        self.find("cancel").click()
        self.assertEqual(self.wait(lambda: self.find("error").text), "Cancelled.")
        self.enter("spheres", "3")
        self.find("run").click()
        self.settle()
        self.assertIn("Spheres\n3\n", self.find("figures").text)

    def test_nothing_overflows_a_laptop_or_a_phone(self):
        for width, height in [(1366, 768), (390, 1400)]:
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
                "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
            self.assertLessEqual(
                self.browser.execute_script("return document.documentElement.scrollWidth"), width)
            for folder in SCREENSHOTS:
                self.browser.save_screenshot(str(folder / f"page-{width}.png"))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
