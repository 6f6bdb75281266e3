"""Reading IFC models.

Files enter `model`; one case for each installation leaves `to_case`. Start with `to_case/extraction`.
"""
