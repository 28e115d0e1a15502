from django.urls import include, path

from portfolios.views import history, portfolios
from portfolios.views.asking import assumptions, optimize
from portfolios.views.projects import grid, project, project_list
from portfolios.views.results import compare, downloads, overview, questions, runs

of_a_portfolio = [
    path("", overview.overview, name="portfolio"),
    path("details/", overview.details, name="details"),
    path("rename/", portfolios.rename, name="rename"),
    path("budgets/", portfolios.budgets, name="budgets"),
    path("assumptions/", assumptions.assumptions, name="assumptions"),
    path("assumptions/edit/", assumptions.edit_assumptions, name="assumptions_edit"),
    path("assumptions/switch/", assumptions.switch_model, name="assumptions_switch"),
    path("scoring/", assumptions.scoring, name="scoring"),
    path("scoring/edit/", assumptions.edit_scoring, name="scoring_edit"),
    path("duplicate/", portfolios.duplicate, name="duplicate"),
    path("approve/", portfolios.approve, name="approve"),
    path("reopen/", portfolios.reopen, name="reopen"),
    path("delete/", portfolios.delete, name="delete"),
    path("restore/", portfolios.restore, name="restore"),
    path("export.xlsx", downloads.export, {"extension": "xlsx"}, name="export_xlsx"),
    path("export.csv", downloads.export, {"extension": "csv"}, name="export_csv"),
    path("optimize/", optimize.optimize, name="optimize"),
    path("optimize/checks/", optimize.checks, name="optimize_checks"),
    path("projects/", project_list.project_list, name="projects"),
    path("projects/edit/", project_list.bulk_edit, name="projects_edit"),
    path("projects/find/", project_list.find, name="projects_find"),
    path("projects/check/", grid.check, name="projects_check"),
    path("projects/save/", grid.save, name="projects_save"),
    path("projects/reason/", grid.reason, name="projects_reason"),
    path("project/add/", project.add, name="project_add"),
    path("project/edit/", project.edit, name="project_edit"),
    path("project/months/", project.month_labels, name="project_months"),
    path("project/delete/", project.delete, name="project_delete"),
    path("history/", history.changes, name="history"),
    path("history/<int:change_pk>/", history.change, name="change"),
    path("frontier/", questions.frontier, name="frontier"),
    path("frontier/start/", questions.start_frontier, name="frontier_start"),
    path("outlook/", questions.outlook, name="outlook"),
    path("report/", compare.report, name="report"),
]
of_a_run = [
    path("", runs.run_page, name="run"),
    path("status/", runs.status, name="run_status"),
    path("input.xlsx", runs.frozen_input, name="run_input"),
    path("stop/", runs.stop, name="run_stop"),
    path("cancel/", runs.cancel, name="run_cancel"),
]
urlpatterns = [
    path("", portfolios.home, name="home"),
    path("bin/", portfolios.home, {"in_bin": True}, name="bin"),
    path("demo/", portfolios.demo, name="demo"),
    path("template.xlsx", downloads.template, name="template"),
    path("budget-sums/", optimize.budget_sums, name="budget_sums"),
    path("cost-sum/", project.cost_sum, name="cost_sum"),
    path("compare/", compare.compare, name="compare"),
    path("compare.xlsx", compare.export, name="compare_xlsx"),
    path("portfolios/new/", portfolios.create, name="create"),
    path("portfolios/<int:pk>/", include(of_a_portfolio)),
    path("runs/", runs.run_list, name="runs"),
    path("runs/<int:pk>/", include(of_a_run)),
]
