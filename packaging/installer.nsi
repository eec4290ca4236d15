; The Windows installer, for one user. installer.py gives VERSION, FOLDER, OUTPUT, ICON, KIB and
; REMOVAL, the file of commands that remove exactly what FOLDER holds.

; Only Debian's and Ubuntu's NSIS can make a 64-bit installer, which is all that plain Wine runs.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Leadline"
!define EXTENSION "Software\Classes\.leadline"
!define KIND "Leadline.Project"

Name "Leadline"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\Leadline"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"
BrandingText "Leadline ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Leadline"
VIAddVersionKey "FileDescription" "Leadline installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\leadline.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Farewell)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; NSIS takes the one that Windows speaks, or else the first.
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "Spanish"
!insertmacro MUI_LANGUAGE "French"

LangString Welcome ${LANG_ENGLISH} "This installs Leadline ${VERSION} for you alone. It needs no administrator's rights and no network.$\n$\nIt replaces any other version that you have installed. Your projects stay as they are."
LangString Welcome ${LANG_SPANISH} "Leadline ${VERSION} se instalará solo para usted. No necesita derechos de administrador ni conexión a la red.$\n$\nSustituye a cualquier otra versión que haya instalado. Sus proyectos no cambian."
LangString Welcome ${LANG_FRENCH} "Leadline ${VERSION} sera installé pour vous seulement. Il ne demande ni droits d’administrateur ni réseau.$\n$\nIl remplace toute autre version que vous avez installée. Vos projets restent tels quels."
LangString Farewell ${LANG_ENGLISH} "This removes the program. Your projects, reports and preferences stay."
LangString Farewell ${LANG_SPANISH} "Se quitará el programa. Sus proyectos, informes y preferencias se conservan."
LangString Farewell ${LANG_FRENCH} "Le programme sera supprimé. Vos projets, rapports et préférences sont conservés."
LangString StillOpen ${LANG_ENGLISH} "Leadline is open. Save your work, close it, and then try again."
LangString StillOpen ${LANG_SPANISH} "Leadline está abierto. Guarde su trabajo, ciérrelo y vuelva a intentarlo."
LangString StillOpen ${LANG_FRENCH} "Leadline est ouvert. Enregistrez votre travail, fermez-le, puis réessayez."
LangString Project ${LANG_ENGLISH} "Leadline project"
LangString Project ${LANG_SPANISH} "Proyecto de Leadline"
LangString Project ${LANG_FRENCH} "Projet Leadline"
LangString TooOld ${LANG_ENGLISH} "Leadline needs Windows 10 or newer."
LangString TooOld ${LANG_SPANISH} "Leadline necesita Windows 10 o posterior."
LangString TooOld ${LANG_FRENCH} "Leadline demande Windows 10 ou plus récent."

; Windows lets nobody write to a program that is running. Half of one must never be replaced.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillOpen)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro WaitUntilClosed "leadline.exe"
  !insertmacro WaitUntilClosed "leadline-cli.exe"
  ; A library that is left from another version could be loaded in place of this one's.
  ${If} ${FileExists} "$INSTDIR\uninstall.exe"
    ExecWait '"$INSTDIR\uninstall.exe" /S _?=$INSTDIR'
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ; The shortcut starts there, so that no file is saved among the program's by default.
  SetOutPath "$PROFILE"
  CreateShortcut "$SMPROGRAMS\Leadline.lnk" "$INSTDIR\leadline.exe"

  WriteRegStr HKCU "${EXTENSION}" "" "${KIND}"
  WriteRegStr HKCU "Software\Classes\${KIND}" "" "$(Project)"
  WriteRegStr HKCU "Software\Classes\${KIND}\DefaultIcon" "" "$INSTDIR\leadline.exe,0"
  WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"$INSTDIR\leadline.exe" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${LISTING}" "DisplayName" "Leadline"
  WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTING}" "DisplayIcon" "$INSTDIR\leadline.exe"
  WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" ${KIB}
  WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "leadline.exe"
  !insertmacro WaitUntilClosed "leadline-cli.exe"
  ; File by file, so that a project which was saved in the program's folder stays.
  !include /CHARSET=UTF8 "${REMOVAL}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Leadline.lnk"

  ReadRegStr $0 HKCU "${EXTENSION}" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "${EXTENSION}"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${KIND}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro TellExplorer
SectionEnd
