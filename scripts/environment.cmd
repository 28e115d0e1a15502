@echo off
rem Called by the other launchers: keeps .venv in step with the requirements file named, and sets venv_python.

for %%F in ("%~dp0..") do set "root=%%~fF"
set "venv=%root%\.venv"
set "venv_python=%venv%\Scripts\python.exe"
if defined PYTHONPATH set "PYTHONPATH=;%PYTHONPATH%"
set "PYTHONPATH=%root%%PYTHONPATH%"

"%venv_python%" -P -c "import filecmp, sys; sys.exit(not filecmp.cmp(*sys.argv[1:]))" "%root%\%1" "%venv%\%1" >nul 2>&1
if "%errorlevel%"=="0" exit /b 0

rem Progress goes to standard error, since standard output may be piped to another program.
echo Installing %1 into .venv; this takes a minute the first time. 1>&2
"%venv_python%" -m pip --version >nul 2>&1
if not "%errorlevel%"=="0" call :make_environment
if not "%errorlevel%"=="0" exit /b 1
"%venv_python%" -m pip install --quiet --disable-pip-version-check --requirement "%root%\%1" 1>&2
if not "%errorlevel%"=="0" exit /b 1
copy /y "%root%\%1" "%venv%\%1" >nul
exit /b %errorlevel%

:make_environment
call :make_with "%PYTHON%"
if errorlevel 1 call :make_with py
if errorlevel 1 call :make_with python
if not errorlevel 1 exit /b 0
echo PPS needs Python 3.11 or later. Install it from python.org, or name it in PYTHON. 1>&2
exit /b 1

:make_with
if "%~1"=="" exit /b 1
rem A name alone proves nothing: "python" may be a shortcut to the Microsoft Store.
call "%~1" -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1
if not "%errorlevel%"=="0" exit /b 1
call "%~1" -m venv --clear "%venv%" 1>&2
exit /b %errorlevel%
