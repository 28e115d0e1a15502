@echo off
rem Serve the site and run its jobs. Takes --host and --port.
"%~dp0pps.cmd" serve %*
