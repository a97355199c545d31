//! The actions that take no arguments.

macro_rules! actions {
    ($($name:literal $Variant:ident $summary:literal,)*) => {
        /// Something that Keycap does when a key is pressed, and that needs no arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action {
            $($Variant,)*
        }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$Variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$Variant => $name,)*
                }
            }

            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$Variant => $summary,)*
                }
            }
        }
    };
}

actions! {
    "copy" Copy "Copy the selection to the clipboard",
    "paste" Paste "Paste the clipboard",
    "paste-primary" PastePrimary "Paste the primary selection",
    "scroll-page-up" ScrollPageUp "Scroll back a page",
    "scroll-page-down" ScrollPageDown "Scroll forward a page",
    "scroll-to-top" ScrollToTop "Scroll to the oldest line",
    "scroll-to-bottom" ScrollToBottom "Scroll to the newest line",
    "zoom-in" ZoomIn "Make the font larger",
    "zoom-out" ZoomOut "Make the font smaller",
    "zoom-reset" ZoomReset "Return to the configured font size",
    "help" Help "Show the key tables in force",
    "list-actions" ListActions "Show this list",
    "reset" Reset "Reset the terminal after garbled output",
    "describe-key" DescribeKey "Show what the next keys would do",
    "recent-keys" RecentKeys "Show the last keys pressed",
    "send-prefix" SendPrefix "Send the prefix key to the program",
    "redraw" Redraw "Paint the whole screen again",
    "suspend" Suspend "Stop Keycap as a job, or minimise its window",
    "ignore" Ignore "Do nothing",
    "scroll-half-page-up" ScrollHalfPageUp "Scroll back half a page",
    "scroll-half-page-down" ScrollHalfPageDown "Scroll forward half a page",
    "new-window" NewWindow "Open another window in this directory",
    "new-tab" NewTab "Open a tab in this directory",
    "next-tab" NextTab "Show the tab to the right",
    "previous-tab" PreviousTab "Show the tab to the left",
    "close-tab" CloseTab "Close this tab and all of its panes",
    "close-pane" ClosePane "Close this pane",
    "next-pane" NextPane "Give the keyboard to the next pane of this tab",
    "zoom-pane" ZoomPane "Let this pane fill its tab, or bring the others back",
    "balance-panes" BalancePanes "Give the panes of this tab equal shares",
    "detach" Detach "Leave the session running, and close this client",
    "list-sessions" ListSessions "Choose another session to show here",
    "line-mode" LineMode "Edit each line here, and send it whole",
    "char-mode" CharMode "Send each key as it is typed",
    "send-termcap" SendTermcap "Type a command that sets TERM and TERMCAP (shell-send-termcap)",
    "interrupt" Interrupt "Interrupt the running program (SIGINT)",
    "stop" Stop "Stop the running program (SIGTSTP)",
    "quit" Quit "Abort the running program (SIGQUIT); Keycap stays open",
    "pager-enable" PagerEnable "Pause after each screenful of output",
    "pager-disable" PagerDisable "Let output flow without pausing",
    "pager-toggle" PagerToggle "Switch the pager on or off",
    "source-close" SourceClose "Close the source view",
    "source-up" SourceUp "Scroll the source view up",
    "source-down" SourceDown "Scroll the source view down",
    "source-left" SourceLeft "Scroll the source view left",
    "source-right" SourceRight "Scroll the source view right",
    "source-arrow" SourceArrow "Show where the program is",
    "source-edit" SourceEdit "Open the source view's line in your editor",
    "debug-continue" DebugContinue "Have gdb run the program, or let it go on",
    "debug-next" DebugNext "Have gdb go on to the next line",
    "debug-step" DebugStep "Have gdb step into a call",
    "debug-finish" DebugFinish "Have gdb run until the function returns",
    "debug-run-to-here" DebugRunToHere "Have gdb run to the source view's line",
    "debug-breakpoint" DebugBreakpoint "Set or delete a breakpoint at the source view's line",
    "debug-print" DebugPrint "Have gdb print the selection",
    "debug-source-frame" DebugSourceFrame "Select the nearest frame that has source",
    "debug-panel" DebugPanel "Show or hide the stack and the variables",
    "copy-mode" CopyMode "Move and select with the keyboard",
    "search" Search "Find text in the history",
    "hint-url" HintUrl "Label the links on the screen, to open one",
    "hint-file" HintFile "Label each file:line on the screen, to show one",
    "previous-prompt" PreviousPrompt "Scroll to the prompt above",
    "next-prompt" NextPrompt "Scroll to the prompt below",
    "copy-output" CopyOutput "Copy the last command's output",
    "send-line" SendLine "Send the line that the cursor is on",
    "backward-char" BackwardChar "Move back a character",
    "forward-char" ForwardChar "Move on a character",
    "backward-word" BackwardWord "Move back to the start of a word",
    "forward-word" ForwardWord "Move past the end of a word",
    "beginning-of-line" BeginningOfLine "Move to the start of the line",
    "end-of-line" EndOfLine "Move to the end of the line",
    "backward-delete-char" BackwardDeleteChar "Delete backwards",
    "delete-char" DeleteChar "Delete forwards",
    "delete-char-or-eof" DeleteCharOrEof "Delete forwards, or on an empty line send end of file",
    "kill-line" KillLine "Cut to the end of the line",
    "backward-kill-line" BackwardKillLine "Cut to the start of the line",
    "kill-whole-line" KillWholeLine "Cut the whole line",
    "kill-word" KillWord "Cut a word forwards",
    "backward-kill-word" BackwardKillWord "Cut a word backwards",
    "kill-region" KillRegion "Cut to the mark, or back to a space",
    "copy-region" CopyRegion "Copy the text up to the mark",
    "set-mark" SetMark "Start selecting here",
    "yank" Yank "Insert the last cut",
    "yank-pop" YankPop "Replace that with the cut before",
    "undo" Undo "Undo the last edit of the line",
    "transpose-chars" TransposeChars "Swap two characters",
    "upcase-word" UpcaseWord "Put a word in capitals",
    "downcase-word" DowncaseWord "Put a word in small letters",
    "capitalize-word" CapitalizeWord "Give a word a capital",
    "previous-input" PreviousInput "Show the line sent before",
    "next-input" NextInput "Show the line sent after",
    "complete" Complete "Have the program complete the text before the cursor",
    "insert-tab" InsertTab "Put a tab in the line",
    "copy-line" CopyLine "Bring the line at the cursor down from the output, to edit it",
    "previous-page" PreviousPage "Move up a page",
    "next-page" NextPage "Move down a page",
    "beginning-of-output" BeginningOfOutput "Move to the oldest line",
    "end-of-output" EndOfOutput "Move back to the line that is being edited",
    "search-output" SearchOutput "Search the output upwards, in line mode",
    "pager-page" PagerPage "Go on a page",
    "pager-line" PagerLine "Go on a line",
    "pager-back-page" PagerBackPage "Go back a page",
    "pager-back-line" PagerBackLine "Go back a line",
    "pager-start" PagerStart "Go to the start of this output",
    "pager-end" PagerEnd "Let the rest of this output through",
    "pager-discard" PagerDiscard "Discard the waiting output, and interrupt",
    "previous-line" PreviousLine "Move up",
    "next-line" NextLine "Move down",
    "next-word" NextWord "Move on to the start of a word",
    "end-of-word" EndOfWord "Move to the last character of a word",
    "back-to-indentation" BackToIndentation "Move to the line's first character",
    "count-or-beginning-of-line" CountOrBeginningOfLine "Add a zero to a count, or move to the start of the line",
    "select-chars" SelectChars "Select characters",
    "select-lines" SelectLines "Select lines",
    "select-block" SelectBlock "Select a rectangle",
    "exchange-point-and-mark" ExchangePointAndMark "Move to the selection's other end",
    "copy-mode-exit" CopyModeExit "Leave copy mode",
    "search-backward" SearchBackward "Search upwards",
    "search-forward" SearchForward "Search downwards",
    "search-again" SearchAgain "Move to the next match",
    "search-reverse" SearchReverse "Move to the match before",
    "accept" Accept "Take the match, the selection or the choice",
    "cancel" Cancel "Drop the selection, the search or the choice",
}
