@echo off
rem Runs a locked show with these arguments, and starts it again three seconds after any failure.
rem Its messages go to show.log, in Frond's folder under LOCALAPPDATA. Ctrl-C in this window ends it.
if not exist "%LOCALAPPDATA%\Frond" mkdir "%LOCALAPPDATA%\Frond"
:again
"%~dp0frond.exe" show --locked %* 2>>"%LOCALAPPDATA%\Frond\show.log"
if %errorlevel% equ 0 exit /b 0
ping -n 4 127.0.0.1 >nul
goto again
