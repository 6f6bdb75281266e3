"""A job in memory."""

from dataclasses import replace

from shared_core import Installation
from shared_core.project.job import Job
from shared_core.project.project import Project


class Memory:
    def __init__(self, case):
        self.job = Job([Installation(case)])

    def load(self):
        return self.job

    def save(self, job):
        self.job = replace(job)
        return self.job

    def models_for(self, job):
        return job.models


def opened(case, on_site=True):
    return Project(Memory(case), on_site)


def case_of(project):
    return project.view.installations[0].plain
