function [triple, libraries] = windowsTarget(compiler)
% windowsTarget - the Rust target that a mex compiler can link, and the libraries to link
%
% The first library is relative to cargo's target folder.

if ~isempty(regexpi(compiler, 'MinGW', 'once'))
    [triple, archive] = deal('x86_64-pc-windows-gnu', 'libmrep.a');
elseif ~isempty(regexpi(compiler, 'Visual (C|Studio)', 'once'))
    [triple, archive] = deal('x86_64-pc-windows-msvc', 'mrep.lib');
else
    error('mrep:build', ['mex has no compiler that can link Rust. Install the add-on ', ...
          'MinGW-w64 or Microsoft Visual C++, and select it with: mex -setup C']);
end
libraries = {fullfile(triple, 'release', archive), '-lws2_32', '-luserenv', '-lntdll', '-ldbghelp'};
end
