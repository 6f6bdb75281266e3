"""The commands and their options."""

from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from bim_plugin.cli import handlers
from bim_plugin.cli.job import Job
from bim_plugin.cli.running import complain, run
from shared_core import __version__
from shared_core.base.errors import InputError, refuse
from shared_core.text import Language, system_language

app = typer.Typer(
    help="Checks fireplaces and their flues. Exit status: 0 pass, 1 fail, 2 bad input, 3 incomplete.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class Lang(StrEnum):
    de = "de"
    en = "en"


class Route(StrEnum):
    inside = "inside"
    outside = "outside"


class Typical(StrEnum):
    wood_stove = "wood_stove"
    pellet_stove = "pellet_stove"
    pellet_boiler = "pellet_boiler"
    log_boiler = "log_boiler"


class Host(StrEnum):
    blender = "blender"
    freecad = "freecad"


class Platform(StrEnum):
    windows_x64 = "windows-x64"
    linux_x64 = "linux-x64"
    macos_arm64 = "macos-arm64"
    macos_x64 = "macos-x64"


Inputs = Annotated[list[Path], typer.Argument(metavar="INPUT...", help="IFC models, case files or reports.")]
Models = Annotated[list[Path], typer.Argument(metavar="MODEL.ifc...", help="The IFC files of one building.")]
Overlays = Annotated[
    list[Path] | None,
    typer.Option(
        "--with",
        metavar="FILE",
        help="An overlay, an inspection or analyser file, a report or an annotated model. May be repeated.",
    ),
]
Speaking = Annotated[Lang | None, typer.Option("--lang", case_sensitive=False, help="Default: the locale's.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, which is the same in every language.")]
Each = Annotated[
    bool, typer.Option("--each", help="Treat each file as a building of its own; -o is then a folder.")
]


def _output(metavar: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option("-o", "--output", metavar=metavar, help=help)
    return option


def _language(context: typer.Context, given: Lang | None) -> Language:
    chosen = given or context.obj
    return system_language() if chosen is None else "de" if chosen == Lang.de else "en"


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fluecheck {__version__}")
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    lang: Speaking = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print it.")
    ] = False,
) -> None:
    context.obj = lang


@app.command()
def check(
    context: typer.Context,
    inputs: Inputs,
    overlays: Overlays = None,
    as_json: Json = False,
    advice: Annotated[bool, typer.Option("--advice", help="Put the cures into the JSON too.")] = False,
    ask: Annotated[
        bool, typer.Option("--ask", help="Put the open questions, and save the answers beside the input.")
    ] = False,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Run every check that the input allows."""
    job = Job(inputs, overlays or [], _language(context, lang), as_json, advice)
    if ask and each:
        raise typer.Exit(complain(refuse("cli.ask.one_input"), job.language))
    if ask:
        from bim_plugin.cli.asking import run_asking

        raise typer.Exit(run_asking(job))
    raise typer.Exit(run(handlers.run_check, job, each))


@app.command()
def extract(
    context: typer.Context,
    models: Models,
    overlays: Overlays = None,
    as_json: Json = False,
    output: Annotated[
        Path | None, _output("DIR", "Write a commented case file for each installation.")
    ] = None,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Show what the model gives."""
    job = Job(models, overlays or [], _language(context, lang), as_json, output=output)
    raise typer.Exit(run(handlers.run_extract, job, each))


@app.command()
def size(
    context: typer.Context,
    inputs: Inputs,
    overlays: Overlays = None,
    as_json: Json = False,
    svg: Annotated[
        Path | None,
        typer.Option("--svg", metavar="FILE.svg", help="Also draw the chart, and a tiled stove's runs."),
    ] = None,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Find the diameters and heights that pass, and what a tiled stove lacks."""
    job = Job(inputs, overlays or [], _language(context, lang), as_json, extra=svg)
    raise typer.Exit(run(handlers.run_size, job, each))


@app.command()
def design(
    context: typer.Context,
    models: Models,
    output: Annotated[Path, _output("FLUE.ifc", "The flue, as a discipline model of its own.")],
    typical: Annotated[
        Typical | None, typer.Option(case_sensitive=False, help="The class of the appliance.")
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z",
            help="The point on the floor under it, in metres. Default: the model's own appliance or chimney, "
            "or else the best place.",
        ),
    ] = None,
    room: Annotated[
        str | None, typer.Option(metavar="NAME", help="Search for the best place in this room.")
    ] = None,
    route: Annotated[
        Route | None,
        typer.Option(
            case_sensitive=False, help="Through the house or up the facade. Default: inside, then outside."
        ),
    ] = None,
    construction: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="What the chimney is made of, such as twin_wall_steel or ceramic_in_block."
        ),
    ] = None,
    overlays: Overlays = None,
    roof_map: Annotated[
        Path | None, typer.Option("--map", metavar="FILE.svg", help="Also draw the roof map.")
    ] = None,
    dxf: Annotated[
        Path | None, typer.Option(metavar="FILE.dxf", help="Also write dimensioned plans and a section.")
    ] = None,
    parts: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Also write the parts list.")] = None,
    as_json: Json = False,
    lang: Speaking = None,
) -> None:
    """Propose a flue that works and is lawful."""
    from bim_plugin.cli.designing import Wishes, run_design

    job = Job(models, overlays or [], _language(context, lang), as_json, output=output, extra=roof_map)
    wishes = Wishes(
        at, room, route.value if route else None, typical and typical.value, construction, dxf, parts
    )
    raise typer.Exit(run(partial(run_design, wishes), job))


@app.command()
def report(
    context: typer.Context,
    inputs: Inputs,
    output: Annotated[Path, _output("FILE.pdf", "The report.")],
    overlays: Overlays = None,
    short: Annotated[bool, typer.Option("--short", help="The short form of two pages.")] = False,
    client: Annotated[bool, typer.Option("--client", help="Only the page for the client.")] = False,
    plate: Annotated[bool, typer.Option("--plate", help="Only the chimney's plate.")] = False,
    as_json: Json = False,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Write the calculation report."""
    job = Job(inputs, overlays or [], _language(context, lang), as_json, output=output)
    forms = [name for name, given in (("short", short), ("client", client), ("plate", plate)) if given]
    if len(forms) > 1:
        raise typer.Exit(complain(refuse("cli.report.one_form"), job.language))
    raise typer.Exit(run(partial(handlers.run_report, forms[0] if forms else "report"), job, each, ".pdf"))


@app.command()
def annotate(
    context: typer.Context,
    models: Models,
    output: Annotated[Path, _output("OUT", "The copy, or a folder for several files.")],
    overlays: Overlays = None,
    bcf: Annotated[
        Path | None, typer.Option("--bcf", metavar="FILE.bcf", help="Also write BCF topics.")
    ] = None,
    as_json: Json = False,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Write inputs and results into a copy of the model."""
    job = Job(models, overlays or [], _language(context, lang), as_json, output=output, extra=bcf)
    raise typer.Exit(run(handlers.run_annotate, job, each, None))


@app.command()
def handover(
    context: typer.Context,
    models: Models,
    output: Annotated[Path, _output("DIR", "The folder.")],
    overlays: Overlays = None,
    as_json: Json = False,
    each: Each = False,
    lang: Speaking = None,
) -> None:
    """Write the annotated model, reports, cases and BCF, linked together."""
    job = Job(models, overlays or [], _language(context, lang), as_json, output=output)
    raise typer.Exit(run(handlers.run_handover, job, each))


@app.command("open")
def open_workspace(
    context: typer.Context,
    models: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MODEL.ifc...]", help="The IFC files of one building. Without any, a start page."
        ),
    ] = None,
    overlays: Overlays = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    lang: Speaking = None,
) -> None:
    """Work on the model in a browser: see the flue, answer, design and write the outputs."""
    from bim_plugin.web.launch import launch

    language = _language(context, lang)
    try:
        launch(models or [], overlays or [], language, not no_browser, partial(complain, language=language))
    except InputError as error:
        raise typer.Exit(complain(error, language)) from None


@app.command()
def addon(
    context: typer.Context,
    host: Annotated[Host, typer.Argument(case_sensitive=False, help="The program that it is for.")],
    output: Annotated[Path, _output("FILE.zip", "The add-on.")],
    platform: Annotated[
        Platform | None, typer.Option(case_sensitive=False, help="Default: this computer's.")
    ] = None,
    python: Annotated[
        str | None,
        typer.Option(
            metavar="3.N",
            help="The Python inside the host, or several with commas. "
            "Default: 3.11,3.13 for Blender and 3.11,3.12 for FreeCAD.",
        ),
    ] = None,
    lang: Speaking = None,
) -> None:
    """Pack the add-on for Blender or FreeCAD, with the libraries that the host lacks."""
    job = Job([], [], _language(context, lang), output=output)
    raise typer.Exit(run(partial(handlers.run_addon, host.value, platform and platform.value, python), job))


@app.command()
def shortcut(
    context: typer.Context,
    remove: Annotated[bool, typer.Option("--remove", help="Take it out again.")] = False,
    lang: Speaking = None,
) -> None:
    """Put the workspace into your Start menu or desktop's menu, and under "Open with" for IFC files."""
    from bim_plugin.cli.shortcut import run_shortcut

    raise typer.Exit(run(partial(run_shortcut, remove), Job([], [], _language(context, lang))))
