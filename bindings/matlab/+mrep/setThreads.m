function setThreads(n)
% setThreads - sets the most threads that one call uses; 0, the default, is all cores
%
% Example:
%    mrep.setThreads(0)

mrep_mex('set_threads', double(n));
end
