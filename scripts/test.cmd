@echo off
rem Run the tests on two processes. Arguments go to pytest: -m long runs the long tests instead.
setlocal
call "%~dp0environment.cmd" requirements-dev.txt
if errorlevel 1 exit /b 1
cd /d "%root%"
"%venv_python%" -m pytest --numprocesses=2 --dist=worksteal -m "not long" %*
exit /b %errorlevel%
