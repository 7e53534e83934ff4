function text = version()
% version - the version of the library
%
% Example:
%    text = mrep.version()

text = mrep_mex('version');
end
