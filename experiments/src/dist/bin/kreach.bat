@echo off
rem Runs kreach.jar from the folder above this script.
rem JAVA_HOME picks the JVM, and KREACH_JAVA_OPTS adds options to it.
setlocal
set "KREACH_JAVA=java"
if defined JAVA_HOME set "KREACH_JAVA=%JAVA_HOME%\bin\java"
set "KREACH_COLLECTOR=-XX:+UseParallelGC"
set "KREACH_YOUNG=-XX:NewSize=96m -XX:MaxNewSize=384m"
rem These give way to a collector or a heap size of your own.
for %%O in (%KREACH_JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS%) do (
  for %%G in (Serial G1 Z Shenandoah) do if "%%~O"=="-XX:+Use%%GGC" (set "KREACH_COLLECTOR=" & set "KREACH_YOUNG=")
)
set KREACH_JAVA_OPTS 2>nul | findstr /c:"-Xmx" /c:"MaxRAM" >nul && set "KREACH_YOUNG="
"%KREACH_JAVA%" %KREACH_COLLECTOR% %KREACH_YOUNG% -XX:MaxRAMPercentage=75 -Dorg.bytedeco.javacpp.maxPhysicalBytes=0 %KREACH_JAVA_OPTS% -jar "%~dp0..\kreach.jar" %*
exit /b %ERRORLEVEL%
