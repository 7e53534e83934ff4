function res = contains(text, pattern)
% contains - stands in for MATLAB's function on text

res = ~cellfun(@isempty, strfind(cellstr(text), pattern));
end
