//! The command that tells a remote Bourne shell what terminal it is on.

use crate::emulator::Size;

const CAPABILITIES: &str = "am:xn:mi:ms:bs:km:ut:Co#8:pa#64:it#8:bl=^G:cr=^M:do=^J:le=^H:ta=^I:sf=^J:sr=\\EM:\
    up=\\E[A:nd=\\E[C:ho=\\E[H:cm=\\E[%i%d;%dH:UP=\\E[%dA:DO=\\E[%dB:RI=\\E[%dC:LE=\\E[%dD:cl=\\E[H\\E[2J:cd=\\E[J:ce=\\E[K:\
    cs=\\E[%i%d;%dr:al=\\E[L:AL=\\E[%dL:dl=\\E[M:DL=\\E[%dM:dc=\\E[P:DC=\\E[%dP:im=\\E[4h:ei=\\E[4l:sc=\\E7:rc=\\E8:\
    so=\\E[7m:se=\\E[27m:us=\\E[4m:ue=\\E[24m:md=\\E[1m:mr=\\E[7m:me=\\E[m:AF=\\E[3%dm:AB=\\E[4%dm:op=\\E[39;49m:\
    vi=\\E[?25l:ve=\\E[?25h:ti=\\E[?1049h:te=\\E[?1049l:ks=\\E[?1h\\E=:ke=\\E[?1l\\E>:kb=\\177:kD=\\E[3~:\
    ku=\\EOA:kd=\\EOB:kr=\\EOC:kl=\\EOD:kh=\\EOH:@7=\\EOF:kP=\\E[5~:kN=\\E[6~:";

/// The first Bourne shells cannot assign and export at once.
pub fn command(term: &str, size: Size) -> String {
    let quote = |text: &str| format!("'{}'", text.replace('\'', "'\\''"));
    let entry = format!("{term}|Keycap terminal:co#{}:li#{}:{CAPABILITIES}", size.cols, size.rows);
    format!("TERM={}; TERMCAP={}; export TERM TERMCAP\r", quote(term), quote(&entry))
}
