"""Two kinds of contract that import-linter lacks. pyproject.toml applies them."""

from graphlib import CycleError, TopologicalSorter
from importlib import import_module

from importlinter import Contract, ContractCheck, fields, output


class AcyclicModules(Contract):
    """`acyclic_siblings` does not follow imports through an `__init__`."""

    def check(self, graph, verbose):
        importers = {module: graph.find_modules_that_directly_import(module) for module in sorted(graph.modules)}
        try:
            TopologicalSorter(importers).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check):
        output.print_error(" -> ".join(check.metadata["circle"]))


class ExportsOnly(Contract):
    """Outsiders import from the package and its first-level folders, and from nothing deeper.

    `protected` cannot tell an exported function, such as `frontier`, from the module of the same name.
    """

    package = fields.StringField()
    exported_modules = fields.SetField(subfield=fields.StringField(), default=set())

    def check(self, graph, verbose):
        inside = {self.package, *graph.find_descendants(self.package)}
        breaches = [
            f"{importer}:{found['line_number']}: {found['line_contents']}"
            for module in inside - {self.package, *graph.find_children(self.package)}
            for importer in graph.find_modules_that_directly_import(module) - inside
            for found in graph.get_import_details(importer=importer, imported=module)
            if not self._names_an_export(module, found["line_contents"])
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": sorted(set(breaches))})

    def render_broken_contract(self, check):
        for breach in check.metadata["breaches"]:
            output.print_error(breach)

    def _names_an_export(self, module, statement):
        folder, _, name = module.rpartition(".")
        if folder.rpartition(".")[0] != self.package or not statement.startswith(f"from {folder} import"):
            return False
        return module in self.exported_modules or name in import_module(folder).__all__
