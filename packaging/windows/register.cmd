@echo off
rem Adds this bundle to your Start menu and lets it open .qapl files. "--remove" undoes that.
setlocal
set "PROGRAM=%~dp0qaplayout-window.exe"
set "SHORTCUT=%APPDATA%\Microsoft\Windows\Start Menu\Programs\qaplayout.lnk"
set "CLASSES=HKCU\Software\Classes"

if "%~1"=="--remove" goto remove
reg add "%CLASSES%\.qapl" /ve /d qaplayout.Project /f >nul || exit /b 1
reg add "%CLASSES%\qaplayout.Project" /ve /d "qaplayout project" /f >nul
reg add "%CLASSES%\qaplayout.Project\DefaultIcon" /ve /d "%PROGRAM%,0" /f >nul
reg add "%CLASSES%\qaplayout.Project\shell\open\command" /ve /d "\"%PROGRAM%\" \"%%1\"" /f >nul
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:SHORTCUT); $link.TargetPath = $env:PROGRAM; $link.Save()"
echo qaplayout is in the Start menu, and opens .qapl files.
exit /b

:remove
reg delete "%CLASSES%\.qapl" /f >nul
reg delete "%CLASSES%\qaplayout.Project" /f >nul
del "%SHORTCUT%"
echo qaplayout is no longer in the Start menu.
