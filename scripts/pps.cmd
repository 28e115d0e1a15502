@echo off
rem The pps command line, run from this checkout.
setlocal
call "%~dp0environment.cmd" requirements.txt
if errorlevel 1 exit /b 1
"%venv_python%" -P -m pps_site %*
exit /b %errorlevel%
