"""Jobs that are kept in memory, and what a tablet would export of them."""

from dataclasses import replace

from shared_core import Installation
from shared_core.answers.inspection_codec import pack_inspection
from shared_core.project.actions import Set, Sign
from shared_core.project.job import Job
from shared_core.project.project import Project
from shared_core.project.site_work import as_inspected

SIGNED = Sign(name="Example sweep", role="sweep", strokes=[[0.1, 0.3, 0.4, 0.8]])


class InMemory:
    def __init__(self, *models):
        self.job = Job(models)

    def load(self):
        return self.job

    def save(self, job):
        self.job = replace(job, revision=(job.revision or 0) + 1)
        return self.job

    def models_for(self, job):
        return job.models


def on_site(design, *actions):
    """`design` is an installation or plain data. A dict among the actions is values by path."""
    data = design.portable() if isinstance(design, Installation) else design
    project = Project(InMemory(Installation(data)), on_site=True)
    for action in actions:
        project.apply(Set(values=action) if isinstance(action, dict) else action)
    return project


def inspection_file(path, design, *actions):
    project = on_site(design, *actions)
    path.write_bytes(pack_inspection(*as_inspected(project.view), project.job.files))
    return path
