@echo off
rem Run the tests on two processes. Arguments go to pytest.
setlocal
call "%~dp0environment.cmd" requirements-dev.txt
if errorlevel 1 exit /b 1
cd /d "%root%"
"%venv_python%" -m pytest --numprocesses=2 --dist=worksteal %*
exit /b %errorlevel%
