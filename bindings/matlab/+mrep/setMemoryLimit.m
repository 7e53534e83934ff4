function setMemoryLimit(bytes)
% setMemoryLimit - sets the most memory that one call may take; 0 restores the default of 4 GiB
%
% Example:
%    mrep.setMemoryLimit(0)

mrep_mex('set_memory_limit', double(bytes));
end
