function [triple, libraries, forMex] = windowsTarget(compiler)
% windowsTarget - the Rust target that a mex compiler can link, and the libraries to link
%
% The first library is relative to cargo's target folder. Once it has its full path,
% forMex(libraries) gives the arguments by which MATLAB's mex takes them all.

if ~isempty(regexpi(compiler, 'MinGW', 'once'))
    [triple, archive] = deal('x86_64-pc-windows-gnu', 'libmrep.a');
    % mex looks for the file of each -l itself, and doesn't search the folders of MinGW.
    forMex = @(found) {sprintf('LINKLIBS=$LINKLIBS "%s" %s', found{1}, strjoin(found(2:end), ' '))};
elseif ~isempty(regexpi(compiler, 'Visual (C|Studio)', 'once'))
    [triple, archive] = deal('x86_64-pc-windows-msvc', 'mrep.lib');
    forMex = @(found) found;
else
    error('mrep:build', ['mex has no compiler that can link Rust. Install the add-on ', ...
          'MinGW-w64 or Microsoft Visual C++, and select it with: mex -setup C']);
end
libraries = {fullfile(triple, 'release', archive), '-lws2_32', '-luserenv', '-lntdll', '-ldbghelp'};
end
