"""YADE loads our table, and gives back mass and moments."""

import contextlib
import os
import unittest

import cases


class Yade(cases.Case):
    def load(self, case, *snippets):
        self.write(case)
        (self.folder / "yade.yade").replace(self.folder / "grain.yade")
        scope = dict(vars(self.yade))
        scope["O"].reset()
        with contextlib.ExitStack() as stack:
            stack.callback(os.chdir, os.getcwd())
            os.chdir(self.folder)
            for words in snippets:
                exec(cases.documented("python", words).replace("2650", "1000"), scope)
        state = scope["O"].bodies[scope["clump"]].state
        return len(scope["members"]), state.mass, list(state.inertia), state.pos

    @classmethod
    def setUpClass(cls):
        cls.yade = cases.import_yade()

    # A grid of 50 divisions errs by up to half a percent, according to how the clump lies on it.
    def test_its_own_integration_agrees_with_the_union(self):
        count, mass, moments, centre = self.load("union", 'textClumps("grain')
        self.assert_body("union", count, mass, moments, 0.01)
        self.assertLess(centre.norm(), 3e-3)

    def test_the_stated_body_can_be_applied(self):
        for case in cases.BODIES:
            with self.subTest(case):
                count, mass, moments, _ = self.load(case, 'textClumps("grain', "stated")
                self.assert_body(case, count, mass, moments, 1e-4)


if __name__ == "__main__":
    cases.require(programs=["yade"])
    unittest.main()
