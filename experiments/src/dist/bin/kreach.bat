@echo off
rem Runs kreach.jar from the folder above this script.
rem JAVA_HOME picks the JVM, and KREACH_JAVA_OPTS adds options to it.
setlocal
set "KREACH_JAVA=java"
if defined JAVA_HOME set "KREACH_JAVA=%JAVA_HOME%\bin\java"
"%KREACH_JAVA%" -XX:+UseParallelGC -XX:MaxRAMPercentage=75 -XX:NewSize=96m -XX:MaxNewSize=384m -Dorg.bytedeco.javacpp.maxPhysicalBytes=0 %KREACH_JAVA_OPTS% -jar "%~dp0..\kreach.jar" %*
exit /b %ERRORLEVEL%
